"""The API's messages, generated from proto/saddle/v1 when the package is built."""
