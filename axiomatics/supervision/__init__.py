"""Runs a user's code so that a hang, a crash or Ctrl-C does not lose the results so far.

The calling process is the *supervisor*. It runs each job in a *worker* process, collects what the
job reports on the way, and kills the worker when it exceeds its time or memory.

Read `jobs` first, then `pool` (where a job runs), `running` (how it is watched), `channel` (what it
sends back), `launching` and `worker` (both sides of a new process). `sharing` and `inspection` find
the state that code shares with its caller, `pickling` sends code to another interpreter, `watchdog`
stops code that runs without a worker, and `interrupts` handles signals.
"""
