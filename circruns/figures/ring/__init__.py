"""What the round figures share. Angles are degrees on the drawn circle."""
