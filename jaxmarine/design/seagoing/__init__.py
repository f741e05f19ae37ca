"""What the ship and the catamaran share: strip theory's wave loads, slams and whipping, and a framed metal hull."""
