"""Executing the chapters and rendering the book."""
