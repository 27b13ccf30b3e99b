"""Rule-based transfer from Japanese to English (Nagao, Tsujii and Nakamura)."""
