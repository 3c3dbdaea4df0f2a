// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../common/clock.h"
#include "../thread.h"
#include "sysfs.h"
#include "timed-read.h"

/* One read in a thread. The caller frees the job, or the thread does if the caller has given up. */
struct job {
	int fd;
	int result;
	char value[VALUE_SIZE];
	pthread_mutex_t lock;	/* guards the two flags */
	pthread_cond_t finished;
	bool is_done, is_abandoned;
};

static struct job *job_new(int fd)
{
	struct job *job = calloc(1, sizeof(*job));
	pthread_condattr_t monotonic;

	if (!job)
		return NULL;

	job->fd = fd;
	pthread_mutex_init(&job->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&job->finished, &monotonic);
	pthread_condattr_destroy(&monotonic);

	return job;
}

static void job_free(struct job *job)
{
	close(job->fd);
	pthread_cond_destroy(&job->finished);
	pthread_mutex_destroy(&job->lock);
	free(job);
}

static void *job_run(void *data)
{
	struct job *job = data;
	bool is_abandoned;

	job->result = sysfs_read_fd(job->fd, job->value);

	pthread_mutex_lock(&job->lock);
	job->is_done = true;
	is_abandoned = job->is_abandoned;
	pthread_cond_signal(&job->finished);
	pthread_mutex_unlock(&job->lock);

	if (is_abandoned)
		job_free(job);

	return NULL;
}

/* Return whether the job is done. If not, it is abandoned. */
static bool job_wait(struct job *job, int timeout_ms)
{
	struct timespec deadline = to_timespec(now_ns() + timeout_ms * MS);
	int error = 0;
	bool is_done;

	pthread_mutex_lock(&job->lock);
	while (!job->is_done && !error)
		error = pthread_cond_timedwait(&job->finished, &job->lock, &deadline);
	is_done = job->is_done;
	job->is_abandoned = !is_done;
	pthread_mutex_unlock(&job->lock);

	return is_done;
}

int timed_read(int fd, char value[VALUE_SIZE], int timeout_ms)
{
	struct job *job = job_new(fd);
	pthread_t thread;
	int ret;

	if (!job) {
		close(fd);
		return -ENOMEM;
	}
	/* Do not pass EAGAIN on, because it would be taken for the fault "starting". */
	if (thread_start(&thread, job_run, job)) {
		job_free(job);
		return -ENOMEM;
	}

	if (!job_wait(job, timeout_ms)) {
		pthread_detach(thread);
		return -ETIME;
	}

	pthread_join(thread, NULL);
	memcpy(value, job->value, VALUE_SIZE);
	ret = job->result;
	job_free(job);

	return ret;
}
