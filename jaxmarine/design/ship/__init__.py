"""A ship's hull girder under bubble loads, waves and slams."""
