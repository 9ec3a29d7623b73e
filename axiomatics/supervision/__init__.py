"""Users' code runs in a worker process, which a supervisor can end."""
