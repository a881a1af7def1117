namespace Demo;

/// <summary>The main job, on the reactor trip sample.</summary>
internal sealed class TripDemo(Transcript transcript)
{
    private const string Folder = "artifacts/demo";
    private const string Counted = $"{Folder}/counted";
    private const int Demands = 10_000;

    private static readonly string[] Scenarios = ["overpower", "loss-of-flow", "sensor-faults"];

    public void Run()
    {
        StartAfresh();
        Instrument();
        Record("normal", seed: 1);
        Record("bathtub", seed: 2);
        double forward = Compare(test: "normal", field: "bathtub");
        double reverse = Compare(test: "bathtub", field: "normal");
        Conclude(forward, reverse);
        RecommendAndReport(test: "normal", field: "bathtub");
    }

    private static void StartAfresh()
    {
        if (Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    private void Instrument()
    {
        transcript.Step("Add counters to the trip logic");
        transcript.Show(
            $"instrument testdata/Trip/Trip.Driver/Trip.Driver.csproj --out {Counted} --include Trip.Logic --demand Trip.Logic.TripSystem.Evaluate"
        );
    }

    private void Record(string inputs, int seed)
    {
        transcript.Step($"Record {Demands:N0} demands with {inputs} inputs");
        Run(inputs, seed);
    }

    private void Run(string inputs, int seed) =>
        transcript.Show($"run --out {Profile(inputs)} -- dotnet {Counted}/Trip.Driver.dll {inputs} {Demands} {seed}");

    private double Compare(string test, string field)
    {
        string command = $"compare --test {Profile(test)} --field {Profile(field)} --faults 3 --top 3";
        transcript.Step($"Test with {test} inputs, and operate with {field} inputs");
        transcript.Show(command);
        return transcript.Json<Comparison>(command).ScaleFactor;
    }

    private void RecommendAndReport(string test, string field)
    {
        transcript.Step("Record the scenarios that the test rig can run");
        Array.ForEach(Scenarios, scenario => Run(scenario, seed: 3));
        transcript.Step($"Ask what to test next, with {Demands:N0} more demands");
        string candidates = string.Join(' ', Scenarios.Select(scenario => $"--candidate {Profile(scenario)}"));
        string question = $"--test {Profile(test)} --field {Profile(field)} {candidates} --budget {Demands} --faults 3";
        transcript.Show($"recommend {question} --top 3");
        transcript.Step("Write the report");
        transcript.Show($"report {question} --out {Folder}/report.html");
    }

    private static void Conclude(double forward, double reverse)
    {
        Console.WriteLine();
        Console.WriteLine("Testing with normal inputs and operating with bathtub inputs multiplies the");
        Console.WriteLine(
            $"failure bound by {RoundedUp(forward)}, while the reverse multiplies it by {RoundedUp(reverse)}."
        );
    }

    private static string Profile(string inputs) => $"{Folder}/{inputs}.psprof";

    /// <summary>As <c>compare</c> prints it: to three significant digits, or to a whole number from 100 up.</summary>
    private static string RoundedUp(double scaleFactor)
    {
        double unit = Math.Min(1, Math.Pow(10, Math.Floor(Math.Log10(scaleFactor)) - 2));
        return $"{Math.Ceiling(scaleFactor / unit) * unit:#,0.#####}";
    }

    private sealed record Comparison(double ScaleFactor);
}
