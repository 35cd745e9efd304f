import json
from datetime import date, datetime

from calculation.messages import Message


def test_a_message_survives_storage_with_its_dates_and_nested_labels():
    message = Message(
        "%(what)s: %(flow)s in row %(row)s, %(day)s, %(time)s",
        what=Message("Methane, %"),
        flow=12345.5,
        row=12345,
        day=date(2024, 3, 1),
        time=datetime(2024, 3, 1, 7, 5),
    )
    again = Message.from_json(json.loads(json.dumps(message.to_json())))
    assert again == message
    assert str(again) == "Methane, %: 12,345.5 in row 12345, 01/03/2024, 01/03/2024 07:05"
