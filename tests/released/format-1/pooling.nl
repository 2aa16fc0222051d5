g3 1 1 0	# problem unknown
 7 6 1 0 2 	# vars, constraints, objectives, ranges, eqns
 3 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 3 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 19 6 	# nonzeros in Jacobian, obj. gradient
 15 17	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#mixing
o16	#-
o2	#*
v2	#tank_sulphur
o0	#+
v0	#from_tank[marine]
v1	#from_tank[road]
C1	#quality[marine]
o2	#*
v2	#tank_sulphur
v0	#from_tank[marine]
C2	#quality[road]
o2	#*
v2	#tank_sulphur
v1	#from_tank[road]
C3	#volume
n0
C4	#demand[marine]
n0
C5	#demand[road]
n0
O0 1	#profit
n0
x0	# initial guess
r	#6 ranges (rhs's)
4 0	#mixing
1 0.0	#quality[marine]
1 0.0	#quality[road]
4 0	#volume
1 120	#demand[marine]
1 180	#demand[road]
b	#7 bounds (on variables)
0 0 120	#from_tank[marine]
0 0 180	#from_tank[road]
0 0.8 3.2	#tank_sulphur
0 0 120	#medium[marine]
0 0 180	#medium[road]
0 0 300	#into_tank[sour]
0 0 300	#into_tank[sweet]
k6	#intermediate Jacobian column lengths
4
8
11
13
15
17
J0 5	#mixing
0 0
1 0
2 0
5 3.2
6 0.8
J1 3	#quality[marine]
0 -2.6
2 0
3 -0.6000000000000001
J2 3	#quality[road]
1 -1.4
2 0
4 0.6000000000000001
J3 4	#volume
0 -1
1 -1
5 1
6 1
J4 2	#demand[marine]
0 1
3 1
J5 2	#demand[road]
1 1
4 1
G0 6	#profit
0 10
1 16
3 -1
4 5
5 -7
6 -17
