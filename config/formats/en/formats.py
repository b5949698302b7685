DATE_FORMAT = "F j, Y"
DATETIME_FORMAT = "F j, Y, H:i"
# 01/02/2023 is January to some Canadians and February to others, so it is never accepted.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%B %d, %Y", "%b %d, %Y", "%d %B %Y", "%d %b %Y"]
