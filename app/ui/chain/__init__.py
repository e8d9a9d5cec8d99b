"""The chain of programs, drawn and edited."""
