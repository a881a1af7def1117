using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>What a command that writes a profile says of it.</summary>
internal sealed class SavedProfileView(Profile profile, string path) : IResultView
{
    public string Sentence =>
        $"Wrote {path}: {Wording.Count(profile.Demands, "demand")} ({profile.DemandSources.Describe()}), {Wording.Count(profile.Failures, "failure")}"
        + (profile.PassedTests is { } passed ? $", {Wording.Count(passed, "test")} passed." : ".")
        + (profile.Complete ? "" : " It is incomplete: a process was killed or is still running.")
        + (profile.CountsTwice ? " Its parts overlap, so it counts some demands twice." : "");

    public IEnumerable<Part> Summarize() =>
        [new Paragraph($"{Sentence} Code across builds: {BuildMatch.Within(profile).Describe()}.")];

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("output", path);
        json.WriteNumber("demands", profile.Demands);
        json.WriteNumber("failures", profile.Failures);
        json.WriteBoolean("complete", profile.Complete);
        json.WriteMatching(BuildMatch.Within(profile));
    }
}
