/* The places in PACE and Active Authentication, as members of enum check. */
