using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>A result that is a few figures, which always states its confidence level and its assumptions.</summary>
/// <param name="Answer">The result in one sentence.</param>
/// <param name="Confidence">The level, or null for a result that is not a confidence bound.</param>
/// <param name="Assumptions">In a line.</param>
internal sealed record FormulaView(string Answer, double? Confidence, string Assumptions) : IResultView
{
    public List<Entry> Entries { get; } = [];

    public List<Part> Details { get; } = [];

    public Action<Utf8JsonWriter>? MoreJson { get; init; }

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, Tone.Answer);
        if (Entries.FindAll(entry => entry.Label is not null) is { Count: > 0 } shown)
        {
            yield return new Facts(shown.ConvertAll(entry => (entry.Label!, entry.Text)));
        }

        foreach (var detail in Details)
        {
            yield return detail;
        }

        yield return new Paragraph(Assumptions, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("answer", Answer);
        json.WriteFigures([
            .. Entries.Where(entry => entry.Figure is not null).Select(entry => (entry.Key, entry.Figure!)),
        ]);
        Entries.ForEach(entry => entry.Write?.Invoke(json));
        json.WriteOptional("confidence", Confidence);
        json.WriteString("assumptions", Assumptions);
        MoreJson?.Invoke(json);
    }
}

/// <summary>One figure, under its JSON key and its label. With no label, it is left out of the summary.</summary>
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

    public static Entry Bound(string key, string? label, Figure figure) =>
        new(key, label, Numbers.Bound(figure), figure);

    /// <summary>A figure that is printed rounded down.</summary>
    public static Entry Floor(string key, string? label, double value) =>
        new(key, label, Numbers.Floor(value), Figure.Of(value));

    public static Entry Count(string key, string? label, long count) =>
        new(key, label, Numbers.Count(count), null, json => json.WriteNumber(key, count));

    public static Entry Name(string key, string? label, string name) =>
        new(key, label, name, null, json => json.WriteString(key, name));
}
