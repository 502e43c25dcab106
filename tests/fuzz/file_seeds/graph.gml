Creator "a test" # a comment
graph [
  label "Triangle" stats [ nodes 3 ]
  node [ id 3 label "Z&#252;rich [A&amp;B]" graphics [ x 1 y 2 ] ]
  node [ id 7 label "Bern" graphics [ x 0 y 1.5 ] ]
  node
  [
    id 9 label "Bern"
  ]
  edge [ source 3 target 7 cost 1.5 ]
  edge [ source 7 target 9 cost 2 ]
  edge [ target 3 source 9 cost 3 ]
  edge [ source 3 target 7 cost "4" ]
  edge [ source 9 target 9 cost 5e0 ]
]
