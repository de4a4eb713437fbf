"""The API. It calls the same services as the pages, under the same permissions."""
