using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Cli.Commands;

internal sealed class InstrumentationView(InstrumentationResult result) : IResultView
{
    public IEnumerable<Part> Summarize()
    {
        yield return new Listing(
            $"Instrumented {Wording.Count(result.Assemblies.Length, "assembly", "assemblies")}",
            [Column.Text("Assembly"), new("Methods"), new("Segments"), new("Lines")],
            [
                .. result.Assemblies.Select(assembly =>
                    new[]
                    {
                        assembly.Name,
                        Numbers.Count(assembly.Methods),
                        Numbers.Count(assembly.Segments),
                        (assembly.LengthsEstimated ? "about " : "") + Numbers.Rounded(assembly.Length),
                    }
                ),
            ]
        );
        if (!result.Skipped.IsEmpty)
        {
            yield return new Listing(
                "Copied as they are",
                [Column.Text("File"), Column.Text("Because")],
                [.. result.Skipped.Select(skipped => new[] { skipped.Name, skipped.Reason })]
            );
        }

        yield return new Paragraph(
            $"To record, start the program in the output folder with 'profilescaler run --out PROFILE -- COMMAND', or set {CounterFolder.Variable} and use 'collect'.",
            Tone.Aside
        );
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("output", result.Output);
        json.WriteObjects("assemblies", result.Assemblies, assembly =>
        {
            json.WriteString("name", assembly.Name);
            json.WriteString("path", assembly.Path);
            json.WriteNumber("methods", assembly.Methods);
            json.WriteNumber("segments", assembly.Segments);
            json.WriteNumber("length", assembly.Length);
            json.WriteBoolean("lengthsEstimated", assembly.LengthsEstimated);
        });
        json.WriteObjects("skipped", result.Skipped, skipped =>
        {
            json.WriteString("name", skipped.Name);
            json.WriteString("reason", skipped.Reason);
        });
        json.WriteTexts("warnings", result.Warnings);
    }
}
