// Works in the main AppDomain and in three others, of which it unloads two. Mono's compiler builds this file.
using System;

public class Worker : MarshalByRefObject
{
    static Worker kept;

    public void Start()
    {
        kept = this;
        AppDomain.CurrentDomain.DomainUnload += (sender, e) => Farewell();
    }

    public void Ask() { }

    ~Worker()
    {
        if (AppDomain.CurrentDomain.IsFinalizingForUnload())
        {
            Farewell();
        }
    }

    static void Farewell() { }

    static void Main()
    {
        new Worker().Ask();
        for (var i = 0; i < 3; i++)
        {
            var domain = AppDomain.CreateDomain("domain" + i);
            var worker = (Worker)domain.CreateInstanceAndUnwrap(typeof(Worker).Assembly.FullName, "Worker");
            worker.Start();
            for (var ask = 0; ask < 10; ask++)
            {
                worker.Ask();
            }

            if (i < 2)
            {
                AppDomain.Unload(domain);
            }
        }

        Console.Write("done");
    }
}
