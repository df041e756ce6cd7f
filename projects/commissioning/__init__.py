"""Measurements beside predictions: their page, their API, and their part of an issued revision."""
