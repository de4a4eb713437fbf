"""The pages. A view reads the request, calls the services and fills a template."""
