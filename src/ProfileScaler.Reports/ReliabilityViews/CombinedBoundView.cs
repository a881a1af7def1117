using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>Shows the result of <c>bound system --hardware</c>: a bound on failures of software and hardware.</summary>
internal static class CombinedBoundView
{
    /// <param name="bound">The result.</param>
    /// <param name="structure">The system.</param>
    /// <param name="tests">Each component's tests in the structure's order, or null if it has no software.</param>
    /// <param name="hardware">The probabilities of hardware failure, by name.</param>
    public static FormulaView Of(
        CombinedBound bound,
        SystemStructure structure,
        long?[] tests,
        IReadOnlyDictionary<string, double> hardware
    )
    {
        var components = structure.Components.Zip(tests, (name, count) => (Name: name, Tests: count)).ToList();
        var testsOf = components
            .Where(component => component.Tests is not null)
            .ToDictionary(component => component.Name, component => component.Tests!.Value);
        var hardwareOnly = structure.Components.Where(name => !testsOf.ContainsKey(name)).ToList();
        var view = new FormulaView(Answer(bound), bound.Confidence, CombinedBound.Assumptions)
        {
            MoreJson = json =>
            {
                json.WriteBoolean("coarse", bound.IsCoarse);
                json.WriteTexts("hardwareOnly", hardwareOnly);
                SystemBoundView.WriteComponents(json, bound.WeakestCutset, testsOf);
                WriteHardware(json, structure.Parts.Names, hardware);
            },
        };
        view.Entries.AddRange(
            Entry.Bound("bound", "Software and hardware", bound.Bound),
            Entry.Bound("hardwareAlone", "Hardware alone", bound.HardwareAlone),
            Entry.Bound("softwareAlone", "Software alone", bound.SoftwareAlone),
            NMinEntry(bound.NMin)
        );

        if (bound.NMin is not null)
        {
            view.Details.Add(SystemBoundView.Cutset("Weakest cutset of software", bound.WeakestCutset, testsOf));
        }

        if (hardwareOnly.Count > 0)
        {
            var names = Wording.List(hardwareOnly);
            view.Details.Add(new Paragraph($"These are taken to have no software: {names}."));
        }

        const string Caveat =
            "Do not add the figures for hardware alone and software alone. Their sum leaves out the cutsets in which "
            + "some components fail in hardware and others in software.";
        view.Details.Add(new Paragraph(Caveat));
        return view;
    }

    private static string Answer(CombinedBound bound)
    {
        if (bound.NMin == 0)
        {
            return SystemBoundView.NoClaim(bound.Confidence);
        }

        return $"At {Numbers.Level(bound.Confidence)} confidence, the probability of failure on demand, "
            + $"from software and hardware together, is at most {Numbers.Bound(bound.Bound)}.";
    }

    private static Entry NMinEntry(long? nMin) =>
        nMin is long tests
            ? Entry.Count("nMin", "Nmin", tests)
            : Entry.Bound("nMin", "Nmin", Figure.Withheld("Software alone cannot fail the system."));

    private static void WriteHardware(
        Utf8JsonWriter json,
        ImmutableArray<string> parts,
        IReadOnlyDictionary<string, double> hardware
    )
    {
        json.WriteStartObject("hardware");
        foreach (var part in parts)
        {
            json.WriteNumber(part, hardware[part]);
        }

        json.WriteEndObject();
    }
}
