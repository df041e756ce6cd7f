"""The site: sound in the open air."""
