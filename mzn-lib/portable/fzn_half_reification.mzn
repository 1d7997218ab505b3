% Internal. Other solvers declare their own `_imp` forms.
