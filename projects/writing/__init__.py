"""The sections that a consultant writes, their pictures, and the firm's templates."""
