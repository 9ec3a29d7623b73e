"""Finding an impossibility among far more elections than can be listed.

The search grows a graph of elections from those of one voter. Each axiom links an election to its
neighbours (`links.py`), and an outcome that a neighbour no longer supports is excluded, which is
known as arc consistency (`graph.py`). Elections with few outcomes left are expanded first
(`search.py`), and a SAT solver makes the case splits (`case_splits.py`). `schedule.py` tries
several sizes with growing effort.

The search only suggests elections. A mistake here can miss a proof, but cannot give a false one.
"""
