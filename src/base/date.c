#include "base/date.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int days_in_month(int year, int month)
{
	static const int days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return days[month - 1] + (month == 2 && leap);
}

bool date_is_valid(struct date date)
{
	return date.month >= 1 && date.month <= 12 && date.day >= 1 &&
	       date.day <= days_in_month(date.year, date.month);
}

int date_compare(struct date a, struct date b)
{
	if (a.year != b.year)
		return a.year - b.year;
	return a.month != b.month ? a.month - b.month : a.day - b.day;
}

struct date date_add_months(struct date date, int months)
{
	int index = date.year * 12 + date.month - 1 + months;
	struct date sum = { index / 12, index % 12 + 1, date.day };
	int last = days_in_month(sum.year, sum.month);

	if (sum.day > last)
		sum.day = last;
	return sum;
}

static struct date date_at(time_t moment)
{
	struct tm parts;

	gmtime_r(&moment, &parts);
	return (struct date){ parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday };
}

struct date date_add_days(struct date date, int days)
{
	struct tm parts = {
		.tm_year = date.year - 1900,
		.tm_mon = date.month - 1,
		.tm_mday = date.day + days,
	};

	return date_at(timegm(&parts));
}

struct date date_today(void)
{
	return date_at(time(NULL));
}

bool date_parse(const char *text, struct date *date)
{
	static const char form[] = "0000-00-00";

	for (size_t i = 0; i < sizeof(form); i++) {
		if (form[i] == '0' ? !isdigit((unsigned char)text[i]) : text[i] != form[i])
			return false;
	}
	date->year = (int)strtol(text, NULL, 10);
	date->month = (int)strtol(text + 5, NULL, 10);
	date->day = (int)strtol(text + 8, NULL, 10);
	return true;
}

struct label date_label(struct date date)
{
	return label_format("%04d-%02d-%02d", date.year, date.month, date.day);
}

/* A trace asks thousands of times a second, so the part up to the seconds is kept. */
struct label clock_timestamp(void)
{
	static _Thread_local struct label stamp;
	static _Thread_local time_t second;
	struct timespec now;
	struct tm parts;

	clock_gettime(CLOCK_REALTIME, &now);
	if (now.tv_sec != second || !*stamp.text) {
		second = now.tv_sec;
		gmtime_r(&second, &parts);
		stamp = label_format("%sT%02d:%02d:%02d.000000Z", date_label(date_at(second)).text,
				     parts.tm_hour, parts.tm_min, parts.tm_sec);
	}
	char *digit = strchr(stamp.text, 'Z') - 1;
	for (long rest = now.tv_nsec / 1000; *digit != '.'; rest /= 10)
		*digit-- = (char)('0' + rest % 10);
	return stamp;
}

uint64_t timestamp_microseconds(const char *timestamp)
{
	struct tm parts = { 0 };
	const char *fraction = strptime(timestamp, "%Y-%m-%dT%H:%M:%S.", &parts);

	return fraction ? (uint64_t)timegm(&parts) * 1000000 + strtoull(fraction, NULL, 10) : 0;
}

struct label clock_local_label(void)
{
	struct label label = { "" };
	time_t now = time(NULL);
	struct tm parts;

	localtime_r(&now, &parts);
	strftime(label.text, sizeof(label.text), "%Y%m%d-%H%M%S", &parts);
	return label;
}

double clock_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void clock_sleep(unsigned milliseconds)
{
	struct timespec pause = { milliseconds / 1000, milliseconds % 1000 * 1000000L };

	nanosleep(&pause, NULL);
}
