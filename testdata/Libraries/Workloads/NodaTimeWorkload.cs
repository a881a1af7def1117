using System.Xml.Serialization;
using NodaTime;
using NodaTime.Text;

namespace Libraries.Workloads;

internal static class NodaTimeWorkload
{
    private static readonly Instant Start = Instant.FromUtc(2001, 3, 4, 5, 6, 7);

    private static readonly DateTimeZone[] Zones =
    [
        DateTimeZoneProviders.Tzdb["Europe/London"],
        DateTimeZoneProviders.Tzdb["America/New_York"],
        DateTimeZoneProviders.Tzdb["Asia/Kolkata"],
        DateTimeZoneProviders.Tzdb["Australia/Lord_Howe"],
    ];

    public static IEnumerable<string> Exercise()
    {
        yield return $"schedule {Schedule()}";
        foreach (
            CalendarSystem calendar in (CalendarSystem[])
                [CalendarSystem.Julian, CalendarSystem.HebrewCivil, CalendarSystem.PersianSimple]
        )
        {
            yield return LocalDatePattern.FullRoundtrip.Format(
                Start.InUtc().Date.WithCalendar(calendar).PlusMonths(17)
            );
        }

        yield return Zones[0].MapLocal(new LocalDateTime(2021, 3, 28, 1, 30)).LateInterval.ToString();
        yield return LocalDatePattern.Iso.Parse("2021-02-30").Exception.Message;
    }

    /// <summary>Every zone's transitions, sorted dates in every calendar, and XML.</summary>
    public static IEnumerable<string> Vary()
    {
        foreach (DateTimeZone zone in DateTimeZoneProviders.Tzdb.Ids.Select(id => DateTimeZoneProviders.Tzdb[id]))
        {
            yield return $"{zone.GetZoneIntervals(Start, Start + Duration.FromDays(900)).Count()}";
        }

        foreach (CalendarSystem calendar in CalendarSystem.Ids.Select(CalendarSystem.ForId))
        {
            LocalDate first = Start.InUtc().Date.WithCalendar(calendar);
            LocalDate[] dates = [.. Enumerable.Range(0, 50).Select(index => first.PlusDays(index * 7919 % 400))];
            Array.Sort(dates);
            yield return $"{dates.ToHashSet().Count} {Period.Between(dates[0], dates[^1])}";
        }

        var xml = new StringWriter();
        new XmlSerializer(typeof(Instant)).Serialize(xml, Start);
        yield return $"{xml} {DurationPattern.Roundtrip.Parse("1:02:03:04.5").Value}";
    }

    /// <summary>Converts appointments between zones, moves them, writes them as text and reads them back.</summary>
    public static long Schedule()
    {
        LocalDate firstDay = Start.InUtc().Date;
        long checksum = 0;
        for (int index = 0; index < 2000; index++)
        {
            ZonedDateTime booked = (Start + Duration.FromMinutes(7919L * index)).InZone(Zones[index % Zones.Length]);
            LocalDateTime moved = booked
                .LocalDateTime.PlusMonths(index % 14)
                .PlusHours(index % 31)
                .Next(IsoDayOfWeek.Monday);
            ZonedDateTime abroad = moved.InZoneLeniently(Zones[(index + 1) % Zones.Length]);
            string text = OffsetDateTimePattern.ExtendedIso.Format(abroad.ToOffsetDateTime());
            OffsetDateTime parsed = OffsetDateTimePattern.ExtendedIso.Parse(text).Value;
            Period wait = Period.Between(firstDay, parsed.Date);
            checksum = checksum * 31 + parsed.ToInstant().ToUnixTimeSeconds() + wait.Years + wait.Months + wait.Days;
        }

        return checksum;
    }
}
