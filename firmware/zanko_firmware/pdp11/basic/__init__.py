"""A line-numbered BASIC, in the place that MU-BASIC had (see docs/basic.md).

source --> tokens --> expressions, statements --> machine --SYNCWD--> job --> display
"""
