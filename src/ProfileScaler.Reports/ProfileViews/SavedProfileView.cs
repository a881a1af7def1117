using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>What a command that writes a profile says of it.</summary>
internal sealed class SavedProfileView(Profile profile, string path) : IResultView
{
    /// <summary>Where the profile was written, what it holds, and anything that is known against it.</summary>
    public string Sentence
    {
        get
        {
            var demands = $"{Wording.Count(profile.Demands, "demand")} ({profile.DemandSources.Describe()})";
            var text = $"Wrote {path}: {demands}, {Wording.Count(profile.Failures, "failure")}";
            if (profile.PassedTests is long passed)
            {
                text += $", {Wording.Count(passed, "test")} passed";
            }

            text += ".";
            if (!profile.Complete)
            {
                text += " It is incomplete: a process was killed or is still running.";
            }

            if (profile.CountsTwice)
            {
                text += " Its parts overlap, so it counts some demands twice.";
            }

            return text;
        }
    }

    public IEnumerable<Part> Summarize()
    {
        var code = profile.Assemblies.Where(build => !build.Map.CountsRequests());
        var hasSeveralBuilds = code.CountBy(build => build.Map.Name).Any(builds => builds.Value > 1);
        var match = hasSeveralBuilds ? $" Code across builds: {BuildMatch.Within(profile).Describe()}." : "";
        return [new Paragraph(Sentence + match)];
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("output", path);
        json.WriteNumber("demands", profile.Demands);
        json.WriteNumber("failures", profile.Failures);
        json.WriteBoolean("complete", profile.Complete);
        json.WriteMatching(BuildMatch.Within(profile));
    }
}
