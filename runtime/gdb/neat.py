"""Teaches gdb about Neat. `neat debug` loads it; otherwise type `source PATH/neat.py`."""

import os
import sys

# An installation is never written to.
sys.dont_write_bytecode = True
sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

import neat_frames
import neat_values

neat_values.install()
neat_frames.install()
