// Enters two libraries from many threads at once, and then tells what is loaded and which threads run.
const int Threads = 100;
Func<int>[] libraries = [First.Run, Second.Run];
var start = new ManualResetEvent(false);
var sum = 0;
var threads = new List<Thread>();
for (var i = 0; i < Threads; i++)
{
    var library = libraries[i % 2];
    threads.Add(
        new Thread(() =>
        {
            start.WaitOne();
            Interlocked.Add(ref sum, library());
        })
    );
}

threads.ForEach(thread => thread.Start());
start.Set();
threads.ForEach(thread => thread.Join());
Console.WriteLine($"sum {sum}");

// Only Linux lists the names of threads in files.
var tasks = OperatingSystem.IsLinux() ? Directory.GetDirectories("/proc/self/task") : [];
Console.WriteLine($"recorder threads {tasks.Count(task => NameOf(task).StartsWith("ProfileScaler"))}");

foreach (var assembly in AppDomain.CurrentDomain.GetAssemblies().OrderBy(assembly => assembly.FullName))
{
    Console.WriteLine($"{assembly.GetName().Name} {(File.Exists(assembly.Location) ? "has a file" : "has no file")}");
}

static string NameOf(string task)
{
    try
    {
        return File.ReadAllText(Path.Combine(task, "comm"));
    }
    catch (IOException)
    {
        // The thread has just ended.
        return "";
    }
}
