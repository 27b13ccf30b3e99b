"""The Links tab: making, checking and inspecting word links."""
