"""Word pairs: inductive chain learning (Echizen-ya, Araki and Momouchi 2006), and links on top."""
