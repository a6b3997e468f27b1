"""Every statistic and judgement. `findings.Findings` gathers them for those who show them."""
