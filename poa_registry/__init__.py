"""Settings, URLs, the Celery app, the dashboard, the API, and the commands that run the site."""
