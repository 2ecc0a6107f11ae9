# Muller's C-element: c rises once both inputs are high, and falls once both are low.
.model c_element
.inputs a b
.outputs c
.graph
a+ c+
b+ c+
c+ a- b-
a- c-
b- c-
c- a+ b+
.marking { <c-,a+> <c-,b+> }
.end
