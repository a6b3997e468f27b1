"""What the target of a question gives to take away: a few sentences, a table and a slide."""
