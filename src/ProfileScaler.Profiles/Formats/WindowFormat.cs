using ProfileScaler.Profiles.Windows;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>The last part of a <c>.psprof</c> file: the stretches that it covers, and the baseline for the next window.</summary>
internal static class WindowFormat
{
    public static void Write(EnvelopeWriter writer, Profile profile)
    {
        WriteList(writer, profile.Stretches, stretch =>
        {
            writer.WriteText(stretch.Process);
            writer.WriteNumber(stretch.From);
            writer.WriteNumber(stretch.To);
        });
        WriteList(writer, profile.Baseline, cohort =>
        {
            writer.WriteNumber(cohort.Kind.Ended ? 1 : 0);
            writer.WriteNumber(cohort.Kind.HasDemandMethods ? 1 : 0);
            WriteList(writer, cohort.Processes, mark =>
            {
                writer.WriteText(mark.Id);
                writer.WriteNumber(mark.Executions);
                writer.WriteNumber((long)mark.State);
            });
            writer.WriteNumber(cohort.Demands);
            WriteList(writer, cohort.Builds, build =>
            {
                writer.WriteText(build.MapId);
                writer.WriteNumber(build.Demands);
                writer.WriteNumbers(build.Counts);
            });
        });
    }

    public static ImmutableArray<Stretch> ReadStretches(EnvelopeReader reader) =>
        reader.AtEnd
            ? []
            : ReadList(reader, () => new Stretch(reader.ReadText(), reader.ReadNumber(), reader.ReadNumber()));

    public static ImmutableArray<Cohort> ReadBaseline(EnvelopeReader reader) =>
        reader.AtEnd
            ? []
            : ReadList(reader, () =>
                new Cohort(
                    new CohortKind(reader.ReadNumber() != 0, reader.ReadNumber() != 0),
                    ReadList(reader, () =>
                        new ProcessMark(reader.ReadText(), reader.ReadNumber(), (ProcessState)reader.ReadNumber())
                    ),
                    reader.ReadNumber(),
                    ReadList(reader, () => new BuildTotal(reader.ReadText(), reader.ReadNumber(), reader.ReadNumbers()))
                )
            );

    private static void WriteList<T>(EnvelopeWriter writer, ImmutableArray<T> items, Action<T> write)
    {
        writer.WriteNumber(items.Length);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private static ImmutableArray<T> ReadList<T>(EnvelopeReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadLength()).Select(_ => read())];
}
