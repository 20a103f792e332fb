"""Changes to a design that is there already: few that bring back its guarantee, or that meet a rule."""
