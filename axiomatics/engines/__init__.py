"""One question to one verdict: the choice of engine, the hunt, enumeration, saved results."""
