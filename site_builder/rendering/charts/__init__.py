"""The geometry of charts, from exact numbers. templates/charts.html writes it as SVG.

Across, a position is a share of the width; down, it is in pixels. So a chart fills any screen
while its text keeps its size.
"""
