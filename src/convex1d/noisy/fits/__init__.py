"""The parts of `fit`: a hidden position that moves on a grid, and one peak of firing a neuron."""
