"""Loaded tooth contact through the mesh cycle; docs/contact.md describes the method."""
