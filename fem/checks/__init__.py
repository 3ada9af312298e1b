"""Code formulas, hand stress fields and moment-curvature on a girder model. N, mm and MPa; compression is positive."""
