"""The GA as the optimiser drives it: with restarts, integer variables and a state to save."""
