#include "formats/x509/x509_time.h"

#include <ctype.h>

bool x509_time_fits(struct tlv object)
{
	return object.tag == TAG_UTC_TIME || object.tag == TAG_GENERALIZED_TIME;
}

static bool take_pair(struct view *from, int *number)
{
	if (from->size < 2 || !isdigit(from->at[0]) || !isdigit(from->at[1]))
		return false;
	*number = (from->at[0] - '0') * 10 + from->at[1] - '0';
	*from = view_after(*from, 2);
	return true;
}

static bool take_date(struct view *from, uint32_t tag, struct date *date)
{
	int century = 0;

	if ((tag != TAG_UTC_TIME && !take_pair(from, &century)) || !take_pair(from, &date->year))
		return false;
	if (tag == TAG_UTC_TIME)
		century = date->year < 50 ? 20 : 19;
	date->year += 100 * century;
	return take_pair(from, &date->month) && take_pair(from, &date->day) && date_is_valid(*date);
}

struct x509_time x509_time_of(struct tlv time)
{
	struct x509_time found = { 0 };
	struct view rest = time.value;
	int hour = 0;
	int minute = 0;
	int second = 0;
	bool dated = take_date(&rest, time.tag, &found.date);
	bool timed = take_pair(&rest, &hour);

	found.has_seconds = take_pair(&rest, &minute) && take_pair(&rest, &second);
	found.has_fraction = rest.size > 0 && (rest.at[0] == '.' || rest.at[0] == ',');
	found.ends_in_z = rest.size > 0 && rest.at[rest.size - 1] == 'Z';
	found.second = (hour * 60 + minute) * 60 + second;
	found.exists =
		x509_time_fits(time) && dated && timed && hour < 24 && minute < 60 && second < 60;
	found.plain = found.exists && found.has_seconds && found.ends_in_z && rest.size == 1;
	return found;
}

int x509_time_compare(struct x509_time a, struct x509_time b)
{
	int order = date_compare(a.date, b.date);

	return order != 0 ? order : a.second - b.second;
}

struct label x509_time_label(struct x509_time time)
{
	return label_format("%s %02d:%02d:%02d", date_label(time.date).text, time.second / 3600,
			    time.second / 60 % 60, time.second % 60);
}
