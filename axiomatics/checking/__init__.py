"""What an axiom is, and running it on true counts: picks, instances and witnesses."""
