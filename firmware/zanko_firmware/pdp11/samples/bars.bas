10 REM Table 3 of Hiraishi and Yajima as a chart, drawn with SYNCWD itself
20 SYNCWD = 1
30 TEXT 60, 930, "Time for one point", 2
40 FOR D = 0 TO 3
50   X = 120 + 200 * D
60   COLOUR RGB(146, 146, 170) : STYLE 2 : LINE X + 200, 160, X + 200, 860
70   STYLE 0 : TEXT X + 170, 120, STR$(10 ^ D) & " µs"
80 NEXT D
90 READ N
100 FOR I = 1 TO N
110  READ A$, T, R, G, B
120  Y = 900 - 170 * I : X = 320 + 200 * LOG10(T)
130  COLOUR RGB(R, G, B) : FILL 120, Y, X, Y + 70
140  COLOUR 255 : TEXT 120, Y + 84, A$ & ": " & STR$(T) & " µs"
150 NEXT I
160 SYNCWD = 2
170 DATA 4
180 DATA "hardware, storage mode", .5, 0, 219, 85
190 DATA "hardware, auto-erase mode", .56, 0, 182, 255
200 DATA "simulator, rectangle", 155, 255, 182, 0
210 DATA "simulator, vector", 195, 255, 73, 85
