Creator "a test"
graph [
  name "café"
  # A comment.
  node [ id 1 label "C" graphics [ x 1.5 y 2 ] ]
  node [ id 2 label "O" ]
  node [ id 3 label "N&eacute;" ]
  edge [ source 1 target 2 order 2.0 ]
  edge [ source 1 target 3 order 1 ]
]
