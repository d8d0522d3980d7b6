"""What is seen: apparent places, physical aspect, shadows and events."""
