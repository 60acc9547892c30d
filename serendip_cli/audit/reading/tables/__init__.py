"""Tables: one module a format, each of which cuts its text into cells that know their place."""
