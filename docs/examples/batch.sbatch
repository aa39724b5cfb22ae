#!/bin/bash
# sbatch batch.sbatch LIST FOLDER: scores the pairs of a list in eight shards, each into a file in the folder.
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --requeue
exec depthlens-cli batch --input "$1" --threads "$SLURM_CPUS_PER_TASK" \
    --shard "$SLURM_ARRAY_TASK_ID/8" -o "$2/shard$SLURM_ARRAY_TASK_ID.csv"
