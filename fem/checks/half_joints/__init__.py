"""The strength of a half joint by plastic theory: a lower bound by struts and ties, and an upper one by a crack."""
