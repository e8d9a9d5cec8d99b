"""What the front ends of all control languages share."""
