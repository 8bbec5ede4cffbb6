"""Each turns marks into the calls of one library, and knows no particular figure."""
