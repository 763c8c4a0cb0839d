"""What the end-to-end tests share: how to run the program, and answers that owe nothing to it."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Columns = dict[str, Array]
