/*
 * The security protocols, a file each. All of them run inside the present channel, if there is
 * one; on success BAC, PACE and Chip Authentication replace it.
 */
#ifndef TERMINAL_PROTOCOLS_H
#define TERMINAL_PROTOCOLS_H

#include "formats/cvc/cvc.h"
#include "formats/eac/pace.h"
#include "formats/lds/mrz.h"
#include "terminal/terminal.h"

/* The application must be selected. */
bool terminal_bac(struct terminal *terminal, const struct mrz *mrz);

/* `info` must be supported. `name_parameters` sends their id, for a chip with several sets. */
bool terminal_pace(struct terminal *terminal, const struct pace_info *info,
		   const struct password *password, bool name_parameters);

/*
 * The same in two halves, so that the password's state can be judged before it is used: the first
 * is true for any answer to MSE:Set AT. `chat` is the content of that template, or empty. The
 * second leaves the chip's last answer, with its trust points, in the terminal.
 */
bool terminal_select_pace(struct terminal *terminal, const struct pace_info *info,
			  enum password_kind password, bool name_parameters, struct view chat);
bool terminal_run_pace(struct terminal *terminal, const struct pace_info *info,
		       const struct password *password);

/* Completes a run with the chip authentication mapping. `infos` are those of EF.CardSecurity. */
bool terminal_check_mapping_proof(struct terminal *terminal, const struct pace_info *info,
				  const struct security_infos *infos);

struct ca_choice {
	struct ca_info info; /* its key id is sent if present */
	const struct group *group;
	struct view chip_key;
	bool by_set_kat;
};

/* Draws an ephemeral key and derives the session keys that go with it. Sends nothing. */
bool terminal_agree(struct terminal *terminal, const struct ca_choice *choice, enum key_shape shape,
		    struct buffer *ephemeral_key, struct sm_channel *channel);

/* The commands that both versions share. The chip's answer stays in the terminal. */
bool terminal_send_ephemeral_key(struct terminal *terminal, const struct ca_choice *choice,
				 struct view key);

/* Version 1. The chip is authentic only once it has answered under the new keys. */
bool terminal_chip_authentication(struct terminal *terminal, const struct ca_choice *choice);

/* Appends what a terminal signs. An empty `chip_id` means that of the session. */
void terminal_put_ta_message(const struct terminal *terminal, struct view chip_id,
			     struct view challenge, struct buffer *message);

/* What a terminal proves itself with. */
struct terminal_proof {
	const struct cvc *dv;
	const struct cvc *terminal;
	const struct key *key;
	struct scheme scheme;
};

/* Version 2 of both. The first draws `ephemeral` in `group`, and the second uses it. */
bool terminal_authentication2(struct terminal *terminal, const struct terminal_proof *proof,
			      const struct group *group, struct key_pair *ephemeral);
bool terminal_chip_authentication2(struct terminal *terminal, const struct ca_choice *choice,
				   const struct key_pair *ephemeral);

/* `infos` are those of DG14, which name the hash for ECDSA. */
bool terminal_active_authentication(struct terminal *terminal, struct view dg15,
				    const struct security_infos *infos);

#endif
