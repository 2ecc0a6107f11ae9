# Muller's C-element: c rises once both inputs are high, and falls once both are low.
# expect: consistent holds
# expect: csc holds
# expect: 8 states, 0 deadlocks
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
