using System.Globalization;
using System.Text.Json;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>One value of a <see cref="FormulaView"/>, in both its forms.</summary>
/// <param name="Key">Its name in the JSON.</param>
/// <param name="Label">Its name in the summary, or null if it is only in the JSON.</param>
/// <param name="Text">Its value in the summary.</param>
/// <param name="Figure">Its value in the JSON, unless it is a count or a name.</param>
/// <param name="Write">Writes its key and value to the JSON, if it is a count or a name.</param>
internal sealed record Entry(
    string Key,
    string? Label,
    string Text,
    Figure? Figure,
    Action<Utf8JsonWriter>? Write = null
)
{
    /// <summary>A figure that is printed rounded up.</summary>
    public static Entry Bound(string key, string? label, double value) => Bound(key, label, Figure.Of(value));

    /// <summary>A figure that is printed rounded up or, if it has no value, as the reason why.</summary>
    public static Entry Bound(string key, string? label, Figure figure) =>
        new(key, label, Numbers.Bound(figure), figure);

    /// <summary>A figure that is printed rounded down.</summary>
    public static Entry Floor(string key, string? label, double value) =>
        new(key, label, Numbers.Floor(value), Figure.Of(value));

    /// <summary>Both ends of an interval, each rounded outwards. The summary shows them on one line.</summary>
    public static Entry[] Interval(TwoSidedInterval interval, double confidence)
    {
        var label = $"Two-sided at {Numbers.Level(confidence)}";
        var text = $"{Numbers.Floor(interval.Lower)} to {Numbers.Bound(interval.Upper)}";
        return
        [
            Floor("intervalLower", label, interval.Lower) with
            {
                Text = text,
            },
            Bound("intervalUpper", label: null, interval.Upper),
        ];
    }

    /// <summary>A whole number, which is exact in both forms.</summary>
    public static Entry Count(string key, string? label, long count) =>
        new(key, label, Numbers.Count(count), Figure: null, json => json.WriteNumber(key, count));

    /// <summary>A number that is exact in both forms, and has no decimal point if it is whole.</summary>
    public static Entry Exact(string key, string? label, decimal value) =>
        new(key, label, value.ToString(CultureInfo.InvariantCulture), Figure: null, json =>
            json.WriteNumber(key, value)
        );

    /// <summary>The name of something, such as a class or a component.</summary>
    public static Entry Name(string key, string? label, string name) =>
        new(key, label, name, Figure: null, json => json.WriteString(key, name));
}
