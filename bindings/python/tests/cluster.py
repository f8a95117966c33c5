"""A Spark cluster of worker processes on loopback."""

import contextlib
import os
import sys
import tempfile

from pyspark.sql import SparkSession


@contextlib.contextmanager
def cluster(workers):
    """Each worker has one core. The session begins when they have all joined."""
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost", PYSPARK_PYTHON=sys.executable
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        settings = {
            "spark.master": f"local-cluster[{workers},1,1024]",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.log.level": "OFF",
            "spark.local.dir": folder,
            "spark.sql.warehouse.dir": folder,
            "spark.sql.shuffle.partitions": 4,
            "spark.cores.max": workers,
            "spark.scheduler.minRegisteredResourcesRatio": 1,
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        }
        with SparkSession.builder.config(map=settings).getOrCreate() as session:
            yield session
