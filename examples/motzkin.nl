g3 1 1 0	# problem unknown
 2 0 1 0 0 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 2 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 2 	# nonzeros in Jacobian, obj. gradient
 10 1	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0	#difference
o0	#+
o54	# sumlist
3	# (n)
o2	#*
o5	#^
v0	#x
n4
o5	#^
v1	#y
n2
o2	#*
o5	#^
v0	#x
n2
o5	#^
v1	#y
n4
o16	#-
o2	#*
o2	#*
n3
o5	#^
v0	#x
n2
o5	#^
v1	#y
n2
n1
x0	# initial guess
r	#0 ranges (rhs's)
b	#2 bounds (on variables)
0 -2 2	#x
0 -2 2	#y
k1	#intermediate Jacobian column lengths
0
G0 2	#difference
0 0
1 0
