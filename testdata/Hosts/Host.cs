// Obeys one command on each line of standard input, and answers each with a line.
using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

var kept = new List<object>();
while (Console.ReadLine()?.Split(' ', 2) is [var command, .. var rest])
{
    object answer = "done";
    switch (command)
    {
        case "serve":
            for (var i = 0; i < int.Parse(rest[0]); i++)
            {
                Host.Serve();
            }

            break;
        case "keep":
            kept.Add(rest[0]);
            break;
        case "exit":
            Environment.Exit(3);
            break;
        case "throw":
            throw new InvalidOperationException(rest.FirstOrDefault());
        case "on-crash":
            AppDomain.CurrentDomain.UnhandledException += (_, _) => Host.Serve();
            break;
        case "on-term":
            kept.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Host.Serve()));
            break;
        case "graceful":
            kept.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
                {
                    context.Cancel = true;
                    Console.WriteLine("draining");
                }));
            break;
        case "block-pool":
            ThreadPool.SetMinThreads(1, 1);
            ThreadPool.SetMaxThreads(1, 1);
            var blocked = new ManualResetEvent(false);
            ThreadPool.QueueUserWorkItem(_ =>
            {
                blocked.Set();
                Thread.Sleep(Timeout.Infinite);
            });
            blocked.WaitOne();
            break;
        case "recorders":
            var locations = AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.Location);
            answer = locations.Count(path => path.Contains(".recorder") && File.Exists(path));
            break;
        case "threads":
            // Starting a thread is mostly waiting for the scheduler, so twenty are started at a time.
            var starters = Enumerable
                .Range(0, 20)
                .Select(_ => new Thread(() => Host.ServeOnNewThreads(int.Parse(rest[0]) / 20)))
                .ToList();
            starters.ForEach(starter => starter.Start());
            starters.ForEach(starter => starter.Join());
            break;
        case "slabs":
            answer = Host.Slabs();
            break;
        case "plugin":
            var context = Host.RunPlugin(rest[0]);
            for (var i = 0; i < 50 && context.IsAlive; i++)
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
            }

            answer = context.IsAlive ? "pinned" : "unloaded";
            break;
        case "shell":
            Process.Start("sh", ["-c", rest[0]]).WaitForExit();
            break;
        case "id":
            answer = Environment.ProcessId;
            break;
    }

    Console.WriteLine(answer);
}

GC.KeepAlive(kept);

public static class Host
{
    public static void Serve() { }

    public static void ServeOnNewThreads(int threads)
    {
        for (var i = 0; i < threads; i++)
        {
            var thread = new Thread(Serve, 256 * 1024);
            thread.Start();
            thread.Join();

            // .NET holds on to ended threads until they are collected.
            if (i % 200 == 0)
            {
                GC.Collect();
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static WeakReference RunPlugin(string path)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        context.LoadFromAssemblyPath(path).GetType("Plugin").GetMethod("Run").Invoke(null, null);
        context.Unload();
        return new WeakReference(context);
    }

    public static int Slabs()
    {
        const BindingFlags Any =
            BindingFlags.NonPublic | BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance;
        var recorder = ((Delegate)AppDomain.CurrentDomain.GetData("ProfileScaler.Recorder.1")).Method.DeclaringType;
        var module = recorder.GetField("newest", Any).GetValue(null);
        var slabs = 0;
        for (
            var slab = module.GetType().GetField("newest", Any).GetValue(module);
            slab != null;
            slab = slab.GetType().GetProperty("Older").GetValue(slab)
        )
        {
            slabs++;
        }

        return slabs;
    }
}
