"""What passes between the programme and its verifiers: requests, opinions and notices."""
