"""The makers' files that entries and parts were read from: kept, shown, and used to fill a part."""
