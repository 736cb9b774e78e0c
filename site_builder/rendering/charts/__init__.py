"""The geometry of charts, from exact numbers. templates/charts.html writes it as SVG.

An x position is in thousandths of the width, and a y position is in pixels. So a chart fills
any screen while its text keeps its size.
"""
