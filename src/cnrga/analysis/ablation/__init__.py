"""The share of each switch in the gain, from the eight variants and the side studies."""
