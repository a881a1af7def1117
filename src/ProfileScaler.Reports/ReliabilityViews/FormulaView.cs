using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>A result that is a few figures, which always states its confidence level and its assumptions.</summary>
/// <param name="Answer">The result in one sentence.</param>
/// <param name="Confidence">The level, or null for a result that is not a confidence bound.</param>
/// <param name="Assumptions">What the result rests on, in a sentence or two.</param>
internal sealed record FormulaView(string Answer, double? Confidence, string Assumptions) : IResultView
{
    /// <summary>The values. All are in the JSON, and those with a label are in the summary too.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>Tables and paragraphs that follow the values in the summary.</summary>
    public List<Part> Details { get; } = [];

    /// <summary>Writes further properties at the end of the JSON.</summary>
    public Action<Utf8JsonWriter>? MoreJson { get; init; }

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, Tone.Answer);
        var labelled = Entries.FindAll(entry => entry.Label is not null);
        if (labelled.Count > 0)
        {
            yield return new Facts(labelled.ConvertAll(entry => (entry.Label!, entry.Text)));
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

        // The figures are written together, because those with no value share one "reason" property.
        List<(string Key, Figure Figure)> figures = [];
        foreach (var entry in Entries)
        {
            if (entry.Figure is not null)
            {
                figures.Add((entry.Key, entry.Figure));
            }
        }

        json.WriteFigures([.. figures]);
        foreach (var entry in Entries)
        {
            entry.Write?.Invoke(json);
        }

        json.WriteOptional("confidence", Confidence);
        json.WriteString("assumptions", Assumptions);
        MoreJson?.Invoke(json);
    }
}
