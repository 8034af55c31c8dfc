"""The computer that soilbench runs on."""
