"""What the paper claims, as data, and its comparison with what we compute."""
